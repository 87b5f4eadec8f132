seed = 2021

variable "rate" { default = 1 }

sweep "schemes" {
  scenario { rate = var.rate }
  zip {
    harq   = ["cc", "ir", "finite_ir"]
    access = ["rc_noma", "pc_noma", "oma"]
  }
  budget { phases = 1000 }
}

sweep "splitting" {
  estimator = "splitting"
  budget { phases = 1000 }
}

sweep "search" {
  scenario { retransmissions = 0 }
  require { availability_outage = 0.06 }
  find {
    smallest = "blocks"
    between  = [11, 13]
  }
}

policy "ladder" {
  settings { early = 0.1 }
  target = rounds_left == 0 ? error_budget : early
}

sweep "real" {
  scenario {
    users         = 3
    load          = 1
    antennas      = 2
    layout        = 1
    shadowing_db  = 2
    max_power_dbm = -70
  }
  grid { policy = ["paper", "ladder"] }
  compare { against = { policy = "paper" } }
  measure  = ["per_user", "delay_tail", "power_tail", "worst_user_loss"]
  phase_ms = 0.25
  budget { phases = 1000 }
}

sweep "subset" {
  scenario {
    users           = 3
    blocks          = 2
    load            = 0.5
    retransmissions = 0
  }
  estimator = "subset"
  precision { drop_rate = 0.5 }
}
