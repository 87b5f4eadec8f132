# What a factory hall can carry at 1e-5 with 23 dBm devices (about a minute).
#
# It is modelled on 3GPP's indoor factory with dense clutter and a high base
# station (InF-DH), and is no calibrated evaluation.

seed = 2021

variable "layout" { default = 1 } # one drop of the users; try others

locals {
  carrier_ghz     = 4
  packet_bits     = 32 * 8
  deadline_ms     = 1
  rounds          = 3
  block_hz        = 128 * 30e3 # 128 subcarriers; ten blocks take 38.4 MHz
  block_symbols   = 128 * 2    # for two OFDM symbols of each phase
  noise_figure_db = 5

  rate           = local.packet_bits / local.block_symbols
  pathloss_1m_db = 33.63 + 20 * log10(local.carrier_ghz)
  noise_dbm      = -174 + 10 * log10(local.block_hz) + local.noise_figure_db
  loss_limit     = 1e-5
}

# The paper's policy would let most first attempts fail where there are several
# antennas, and fill the cell. This one keeps them safe.
policy "ladder" {
  settings { early = 0.03 }
  target = rounds_left == 0 ? error_budget : early
}

sweep "capacity" {
  scenario {
    rate              = local.rate
    retransmissions   = local.rounds - 1
    target_bler       = local.loss_limit / 10
    placement         = "disc"
    min_distance      = 5
    max_distance      = 67 # the corner of a hall of 120 by 60 metres
    pathloss_1m_db    = local.pathloss_1m_db
    pathloss_exponent = 2.19
    shadowing_db      = 4
    layout            = var.layout
    noise_dbm         = local.noise_dbm
    max_power_dbm     = 23
    policy            = "ladder"
  }
  grid {
    access   = ["oma", "pc_noma"]
    antennas = [1, 2, 4]
  }
  require { packet_loss = local.loss_limit }
  find {
    largest   = "load"
    between   = [4, 20]
    tolerance = 0.5
  }
  budget { phases = 2e5 }
}

# The mean hides the user in the far corner. Each scheme is taken near its capacity.
sweep "users" {
  scenario {
    rate              = local.rate
    retransmissions   = local.rounds - 1
    target_bler       = local.loss_limit / 10
    placement         = "disc"
    min_distance      = 5
    max_distance      = 67
    pathloss_1m_db    = local.pathloss_1m_db
    pathloss_exponent = 2.19
    shadowing_db      = 4
    layout            = var.layout
    noise_dbm         = local.noise_dbm
    max_power_dbm     = 23
    policy            = "ladder"
  }
  zip {
    access = ["oma", "pc_noma"]
    load   = [8, 18]
  }
  grid { antennas = [1, 2, 4] }

  user_loss_limit = local.loss_limit
  phase_ms        = local.deadline_ms / local.rounds
  precision { users_satisfied = 0.2 }
  budget { phases = 2e5 }

  plot "satisfied" {
    kind = "bars"
    x    = "antennas"
    y    = "users_satisfied"
  }
  plot "loss" {
    x = "pathloss_db"
    y = "per_user"
  }
  plot "delay" { y = "delay_tail" }
}
