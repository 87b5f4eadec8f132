# Every kind of block.
seed       = 2021
confidence = 0.99

variable "r" { default = 2 }
locals { loads = steps(4, 12, 4) }

sweep "power" {
  scenario {
    harq = "cc"
    rate = var.r
  }
  grid {
    access = ["oma", "pc_noma"]
    load   = local.loads
  }
  zip {
    users  = [40, 80]
    blocks = [10, 20]
  }
  exclude   = access == "oma" && load > blocks
  estimator = "plain"

  precision {
    power_mw            = 0.02
    availability_outage = { relative = 0.2, or_below = 1e-9 }
  }
  require {
    packet_loss      = 1.1e-5
    slot_utilization = 0.8
    mean_delay       = { at_least = 1.1 }
  }
  budget { phases = 1e7 }

  plot "zones" {
    x     = "load"
    y     = ["power_near_mw", "power_far_mw"]
    title = "Rate ${var.r}"
    kind  = "bars"
    log_x = true
    y_min = 0
  }
}

sweep "capacity" {
  scenario { harq = "finite_ir" }
  require { availability_outage = 1e-5 }
  find {
    largest   = "load"
    between   = [2, 20]
    tolerance = 0.1
  }
}
