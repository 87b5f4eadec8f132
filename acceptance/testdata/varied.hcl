# Nulls, bounds, verdicts, a search, and a name that must stay text.
sweep "loads" {
  grid {
    harq = ["cc", "finite_ir"]
    load = [2, 10, 8]
  }
  budget { phases = 2e4 }
}

sweep "</script><img src=x onerror=alert(1)>" {
  scenario {
    distances = [20, 55.5, 120]
    load      = 1
  }
  require { packet_loss = 0.1 }
}

sweep "search" {
  scenario { blocks = 3 }
  require { availability_outage = 0.01 }
  find {
    largest   = "load"
    between   = [1, 4]
    tolerance = 1
  }
  budget { phases = 1e5 }
}
