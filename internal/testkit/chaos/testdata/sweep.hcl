# Many short shards, so that faults find the campaign at work.
seed = 5

variable "loads" { default = 10 }

sweep "fixed" {
  grid {
    harq = ["cc", "ir"]
    load = linspace(4, 7, var.loads)
  }
  budget { phases = 6e5 }
}

sweep "adaptive" {
  grid { access = ["oma", "pc_noma"] }
  scenario { load = 3 }
  precision { power_mw = 0.02 }
  budget { phases = 5e5 }
}

sweep "rare" {
  scenario {
    load            = 5
    retransmissions = 0
  }
  precision { availability_outage = 0.5 }
  budget { phases = 3e5 }
}
