# All nine schemes under both estimators, in cells small enough to emulate and
# busy enough to queue, pair and drop.
locals {
  harq   = ["cc", "ir", "finite_ir"]
  access = ["oma", "pc_noma", "rc_noma"]
}

sweep "plain" {
  scenario {
    rate              = 2
    blocks            = 5
    load              = access == "oma" ? 4 : 8
    pathloss_exponent = 2.7
  }
  grid {
    harq   = local.harq
    access = local.access
  }
  estimator = "plain"
  budget { phases = 4000 }
}

sweep "splitting" {
  scenario {
    blocks = 3
    load   = access == "oma" ? 1.5 : 4
  }
  grid {
    harq   = local.harq
    access = local.access
  }
  estimator = "splitting"
  budget { phases = 4000 }
}

# Stopping, and the choice of estimator, must not depend on the processor either.
sweep "adaptive" {
  grid { load = [4, 7] }
  precision {
    power_mw            = 0.2
    availability_outage = { relative = 0.5, or_below = 1e-6 }
  }
  budget { phases = 1e5 }
}

policy "mixed" {
  priority  = round + log(1 + distance) / 10 + random / 100
  power_dbm = -118 + 0.9 * pathloss_db + pow(2, attempts) + sqrt(queued) * exp(-round)
}

policy "ladder" {
  target = rounds_left == 0 ? error_budget : paper.target / 2
}

# Users' policies, and every impairment at once.
sweep "real" {
  scenario {
    access        = "pc_noma"
    users         = 8
    blocks        = 2
    load          = 2
    antennas      = 2
    layout        = 1
    placement     = "disc"
    shadowing_db  = 4
    max_power_dbm = -72
    sic_residual  = 0.05
    grant_loss    = 0.01
    traffic       = "poisson"
    burst_load    = 4
    burst_start   = 0.01
    burst_length  = 3
  }
  grid {
    harq   = ["cc", "finite_ir"]
    policy = ["paper", "mixed", "ladder"]
  }
  compare { against = { policy = "paper" } }
  measure = ["per_user", "power_tail"]
  budget { phases = 4000 }
}
