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
