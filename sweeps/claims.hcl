# The paper's claims as comparisons, and what a power limit does to its curves.
#
#   fivenines run claims.hcl --reuse results/paper   saves what paper.hcl has run

seed = 2021

locals {
  power  = { power_dbm = { db = 0.3 } }
  outage = { availability_outage = 0.25 }
}

sweep "access" {
  zip {
    rate = [1, 1, 1, 2]
    load = [2, 4, 8, 2]
  }
  grid { access = ["oma", "pc_noma", "rc_noma"] }
  compare {
    against   = { access = "pc_noma" }
    precision = local.power
  }
}

sweep "harq" {
  zip {
    access = ["oma", "rc_noma", "oma", "rc_noma", "rc_noma"]
    rate   = [2, 2, 2, 1, 2]
    load   = [4, 4, 8, 8, 8]
  }
  grid { harq = ["cc", "ir", "finite_ir"] }
  compare {
    against   = { harq = "ir" }
    precision = local.power
  }
}

sweep "rate" {
  grid {
    access = ["pc_noma", "rc_noma"]
    rate   = [1, 1.25]
  }
  compare {
    against   = { rate = 1 }
    precision = local.power
  }
}

sweep "load" {
  scenario { access = "pc_noma" }
  grid {
    harq = ["cc", "finite_ir"]
    rate = [1, 2]
    load = [2, 14, 18]
  }
  compare {
    against   = { load = 2 }
    precision = { power_dbm = { db = 0.6 } }
  }
}

sweep "availability_by_harq" {
  scenario {
    rate = 2
    load = 7
  }
  grid { harq = ["cc", "ir", "finite_ir"] }
  compare {
    against   = { harq = "ir" }
    precision = local.outage
  }
}

sweep "availability_by_access" {
  scenario { load = 18 }
  grid { access = ["pc_noma", "rc_noma"] }
  compare {
    against   = { access = "pc_noma" }
    precision = local.outage
  }
}

sweep "utilization" {
  grid {
    access = ["pc_noma", "rc_noma"]
    load   = [2, 6]
  }
  compare {
    against   = { access = "pc_noma" }
    precision = { slot_utilization = 0.01 }
  }
}

# The paper's cell has no path loss at 1 m, so its powers are some 70 dB under a real
# cell's. This limit is 40 dB over the power that reaches the edge at an SNR of 0 dB.
sweep "power_limit" {
  scenario {
    access = "pc_noma"
    rate   = 2
  }
  grid {
    max_power_dbm = ["none", -47.5]
    load          = [10, 14, 16, 18]
  }
  precision {
    power_mw    = 0.1
    packet_loss = 0.2
  }
  plot "power" {
    x = "load"
    y = "power_dbm"
  }
  plot "loss" {
    x = "load"
    y = "packet_loss"
  }
}
