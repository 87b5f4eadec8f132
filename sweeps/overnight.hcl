# A design study of about 1,650 points, for a night on a cluster.
#
# "fivenines plan" estimates its cost, and docs/cluster.md says how to run it.
# With --max-time 8h the run ends on time, with the effort spread over all
# points, and the same command continues it the next night.

seed       = 2021
confidence = 0.99

variable "power_precision" {
  description = "Relative half-width for power"
  default     = 0.005
}

variable "phases" {
  description = "The budget of one point"
  default     = 1e9
}

locals {
  harq   = ["cc", "ir", "finite_ir"]
  access = ["oma", "pc_noma", "rc_noma"]
}

# What each scheme costs and delivers, from an idle cell up to saturation.
sweep "operating_map" {
  grid {
    harq   = local.harq
    access = local.access
    rate   = [0.5, 1, 1.5, 2]
    load   = steps(1, 19, 0.5)
  }
  exclude = access == "oma" && load >= blocks

  precision {
    power_mw            = var.power_precision
    decode_loss         = 0.02
    availability_outage = { relative = 0.1, or_below = 1e-9 }
  }
  budget { phases = var.phases }
}

# The price of each further nine, and what retransmissions buy.
sweep "reliability" {
  grid {
    harq            = local.harq
    access          = local.access
    retransmissions = [0, 1, 2]
    load            = [2, 4, 6]
    target_bler     = logspace(-7, -3, 5)
  }

  precision {
    power_mw    = var.power_precision
    packet_loss = 0.05
  }
  budget { phases = var.phases }
}

# How much a larger cell gains by pooling its blocks.
sweep "cell_size" {
  scenario { users = 4 * blocks }

  grid {
    harq       = local.harq
    access     = local.access
    blocks     = [5, 10, 20, 40]
    activation = steps(0.1, 0.45, 0.05)
  }
  exclude = access == "oma" && load >= blocks

  precision {
    power_mw            = var.power_precision
    availability_outage = { relative = 0.1, or_below = 1e-9 }
  }
  budget { phases = var.phases }
}

# The largest load that keeps six nines of availability.
sweep "capacity" {
  grid {
    harq            = local.harq
    access          = local.access
    retransmissions = [1, 2]
  }

  require { availability_outage = 1e-6 }

  find {
    largest   = "load"
    between   = [2, 20]
    tolerance = 0.05
  }
  budget { phases = var.phases }
}
