# OMA against both NOMA modes at a target of 1e-5 (a few seconds).
#
# pc_noma pairs packets only when blocks run short; rc_noma pairs all it can.
# Compare what each pays in power with how many packets it fits in a block.

seed = 2021

sweep "oma_vs_noma" {
  scenario {
    harq        = "cc"
    rate        = 1
    target_bler = 1e-5
  }

  grid {
    access = ["oma", "pc_noma", "rc_noma"]
    load   = [2, 4, 6, 12]
  }

  # OMA cannot carry more packets than it has blocks.
  exclude = access == "oma" && load > blocks

  precision {
    power_mw         = 0.02
    decode_loss      = 0.05
    slot_utilization = 0.01
  }

  budget { phases = 1e8 }

  plot "power" {
    x = "load"
    y = "power_dbm"
  }

  plot "slot_utilization" {
    x = "load"
    y = "slot_utilization"
  }
}
