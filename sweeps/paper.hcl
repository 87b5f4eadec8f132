# Every result figure of the paper, with confidence bands, and two that it lacks.
#
#   fivenines run paper.hcl                      minutes on two cores
#   fivenines run paper.hcl --var precision=6    a night; reuses the first run
#   fivenines run paper.hcl --var budget=0.02    a quick, rough look
#
# Points that sweeps share are simulated once. A point that ends unconverged is
# drawn hollow.

seed = 2021

variable "precision" { default = 1 } # divides every half-width; budgets grow with its square
variable "budget" { default = 1 }    # multiplies every budget

locals {
  harq   = ["cc", "ir", "finite_ir"]
  access = ["oma", "pc_noma", "rc_noma"]
  loads  = steps(2, 20, 2)

  power  = 0.05 / var.precision # 0.2 dB
  outage = 0.2 / var.precision
  use    = 0.003 / var.precision

  effort = var.budget * var.precision * var.precision
  # Budgets in phases. A NOMA phase costs some twenty OMA phases, so it sets
  # the budget of a sweep in which NOMA points may use theirs up.
  oma_phases  = ceil(4e6 * local.effort)
  noma_phases = ceil(4e5 * local.effort)
}

# Under Chase combining, outage hardly depends on the rate.

sweep "outage_oma" {
  grid {
    harq = local.harq
    rate = [1, 2]
    load = steps(7, 10, 0.5)
  }
  exclude = harq == "cc" && rate != 1
  precision { availability_outage = local.outage }
  budget { phases = local.oma_phases }
  plot "load" {
    title = "Availability outage, OMA"
    x     = "load"
    y     = "availability_outage"
  }
}

sweep "outage_noma" {
  scenario { access = "pc_noma" }
  grid {
    harq = local.harq
    rate = [1, 2]
    load = steps(17.5, 20, 0.5)
  }
  exclude = harq == "cc" && rate != 1
  precision { availability_outage = local.outage }
  budget { phases = local.noma_phases }
  plot "load" {
    title = "Availability outage, NOMA"
    x     = "load"
    y     = "availability_outage"
  }
}

# Above load 10, OMA is in outage nearly always.

sweep "power_cc_rate_2" {
  scenario { rate = 2 }
  grid {
    access = local.access
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { power_mw = local.power }
  budget { phases = local.oma_phases }
}

sweep "power_cc" {
  grid {
    access = local.access
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { power_mw = local.power }
  budget { phases = local.oma_phases }
  plot "load" {
    sweeps = ["power_cc_rate_2"]
    title  = "Power per packet, Chase combining"
    x      = "load"
    y      = "power_dbm"
    y_max  = -55
  }
  plot "saturation" {
    sweeps = ["power_cc_rate_2"]
    title  = "Power up to saturation, Chase combining"
    x      = "load"
    y      = "power_dbm"
  }
}

sweep "power_cc_ir" {
  scenario {
    harq = "ir"
    rate = 2
  }
  grid {
    access = local.access
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { power_mw = local.power }
  budget { phases = local.oma_phases }
  plot "load" {
    sweeps = ["power_cc_rate_2"]
    title  = "Power per packet, CC against IR at rate 2"
    x      = "load"
    y      = "power_dbm"
    y_max  = -55
  }
  plot "saturation" {
    sweeps = ["power_cc_rate_2"]
    title  = "Power up to saturation, CC against IR at rate 2"
    x      = "load"
    y      = "power_dbm"
  }
}

sweep "power_finite_ir" {
  scenario { harq = "finite_ir" }
  grid {
    access = local.access
    rate   = [1, 2]
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { power_mw = local.power }
  budget { phases = local.noma_phases }
  plot "load" {
    title = "Power per packet, finite-blocklength IR"
    x     = "load"
    y     = "power_dbm"
  }
}

sweep "power_zones" {
  scenario { rate = 2 }
  grid {
    access = local.access
    load   = [2, 8, 18]
  }
  exclude = access == "oma" && load > 10
  precision {
    power_near_mw = 2 * local.power
    power_mid_mw  = 2 * local.power
    power_far_mw  = 2 * local.power
  }
  budget { phases = 2 * local.noma_phases }
  plot "load" {
    title = "Power per packet by zone, Chase combining at rate 2"
    kind  = "bars"
    x     = "load"
    y     = ["power_near_mw", "power_mid_mw", "power_far_mw"]
  }
}

sweep "utilization_cc" {
  scenario { harq = "cc" }
  grid {
    access = local.access
    rate   = [1, 2]
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { slot_utilization = local.use }
  budget { phases = 3 * local.noma_phases }
  plot "load" {
    title = "Slot utilization, Chase combining"
    x     = "load"
    y     = "slot_utilization"
  }
}

sweep "utilization_ir" {
  scenario { harq = "ir" }
  grid {
    access = local.access
    rate   = [1, 2]
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { slot_utilization = local.use }
  budget { phases = 3 * local.noma_phases }
  plot "load" {
    title = "Slot utilization, incremental redundancy"
    x     = "load"
    y     = "slot_utilization"
  }
}

sweep "utilization_finite_ir" {
  scenario { harq = "finite_ir" }
  grid {
    access = local.access
    rate   = [1, 2]
    load   = local.loads
  }
  exclude = access == "oma" && load > 10
  precision { slot_utilization = local.use }
  budget { phases = 3 * local.noma_phases }
  plot "load" {
    title = "Slot utilization, finite-blocklength IR"
    x     = "load"
    y     = "slot_utilization"
  }
}

sweep "rate" {
  scenario { load = 8 }
  grid {
    harq   = local.harq
    access = local.access
    rate   = steps(0.5, 2.5, 0.25)
  }
  precision {
    power_mw            = local.power
    spectral_efficiency = local.use
  }
  budget { phases = local.oma_phases }
  plot "power" {
    title = "Power per packet at load 8"
    x     = "rate"
    y     = "power_dbm"
  }
  plot "spectral_efficiency" {
    title = "Spectral efficiency at load 8"
    x     = "rate"
    y     = "spectral_efficiency"
  }
}

# Not in the paper: the loss that users see, drops included, against the target of 1e-5.

sweep "packet_loss" {
  grid {
    harq   = local.harq
    access = local.access
    load   = [2, 4, 6, 7, 8, 9, 10, 12, 16, 17, 18, 19, 20]
  }
  exclude = access == "oma" ? load > 10 : contains([4, 6, 7, 9, 10], load)
  precision { packet_loss = local.outage / 2 }
  budget { phases = 2 * local.noma_phases }
  plot "load" {
    title = "Achieved packet loss at rate 1"
    x     = "load"
    y     = "packet_loss"
  }
}

# Not in the paper: outages too rare to count.

sweep "outage_tails" {
  grid {
    harq   = local.harq
    access = ["oma", "pc_noma"]
    load   = concat(steps(5.5, 9, 0.5), steps(15.5, 19, 0.5))
  }
  exclude = access == "oma" ? load > 10 : load < 10
  precision { availability_outage = { relative = 2 * local.outage, or_below = 1e-10 } }
  budget { phases = local.noma_phases }
  plot "load" {
    title = "Tails of the availability outage at rate 1"
    x     = "load"
    y     = "availability_outage"
  }
}
