# What a factory hall can carry at 1e-5, as its devices stand, walk or drive (twenty minutes of CPU).
#
# It is modelled on 3GPP's indoor factory with dense clutter and a high base
# station (InF-DH), and is no calibrated evaluation.

seed = 2021

variable "layout" { default = 1 } # one placement of the users; try others

locals {
  carrier_ghz     = 4
  packet_bits     = 32 * 8
  phase_ms        = 1 / 3      # three attempts in a millisecond
  block_hz        = 120 * 30e3 # ten of the 106 resource blocks of a 40 MHz NR carrier
  block_symbols   = 120 * 2    # for two OFDM symbols of each phase
  noise_figure_db = 5

  rate           = local.packet_bits / local.block_symbols
  pathloss_1m_db = 33.63 + 20 * log10(local.carrier_ghz)
  noise_dbm      = -174 + 10 * log10(local.block_hz) + local.noise_figure_db

  # The channel's correlation at 0, 3 and 30 km/h.
  motion = [for kmh in [0, 3, 30] : jakes(kmh, local.carrier_ghz, local.phase_ms)]
  # With no hopping every block has the same fade. With it, we suppose that a fifth is shared.
  hopping = [1, 0.2]
}

# Aims every attempt but the last at an error of 3%, as if each had a new fade.
policy "ladder" {
  settings { early = 0.03 }
  target = rounds_left == 0 ? error_budget : early
}

# Takes a failure as a sign of a deep fade, and raises the power steeply.
policy "escalate" {
  priority  = round
  power_dbm = noise_dbm + pathloss_db + 6 + 13 * attempts
}

# Makes up for the gain that the user's last transmission had.
policy "track" {
  priority  = round
  power_dbm = noise_dbm + pathloss_db + 1 + attempts - 10 * log10(last_gain)
}

sweep "capacity" {
  scenario {
    users             = 1000
    antennas          = 2
    rate              = local.rate
    target_bler       = 1e-6
    placement         = "disc"
    min_distance      = 5
    max_distance      = 67 # the corner of a hall of 120 by 60 metres
    pathloss_1m_db    = local.pathloss_1m_db
    pathloss_exponent = 2.19
    shadowing_db      = 4
    layout            = var.layout
    noise_dbm         = local.noise_dbm
    max_power_dbm     = 23
  }
  grid {
    policy                = ["ladder", "escalate"]
    frequency_correlation = local.hopping
    time_correlation      = local.motion
  }
  exclude = policy == "escalate" && frequency_correlation < 1
  require { packet_loss = 1e-5 }
  find {
    largest   = "load"
    between   = [2, 10]
    tolerance = 1
  }
  budget { phases = 4e6 }
}

# A few users cannot all send at once as many can. The fades are new for every attempt.
sweep "crowd" {
  scenario {
    antennas          = 2
    rate              = local.rate
    target_bler       = 1e-6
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
  grid {
    access = ["oma", "pc_noma"]
    users  = [40, 1000]
  }
  require { packet_loss = 1e-5 }
  find {
    largest   = "load"
    between   = [4, 20]
    tolerance = 0.5
  }
  budget { phases = 2e5 }
}

# Twelve machines each send a packet a millisecond, and stop at the second loss in a row.
sweep "years" {
  scenario {
    users             = 12
    load              = 4
    traffic           = "periodic"
    antennas          = 2
    rate              = local.rate
    placement         = "disc"
    min_distance      = 5
    max_distance      = 67
    pathloss_1m_db    = local.pathloss_1m_db
    pathloss_exponent = 2.19
    shadowing_db      = 4
    layout            = var.layout
    noise_dbm         = local.noise_dbm
    max_power_dbm     = 23
    target_bler       = 1e-6
    policy            = "ladder"
  }
  grid {
    frequency_correlation = local.hopping
    time_correlation      = slice(local.motion, 1, 3)
  }
  phase_ms = local.phase_ms
  precision { years_between_failures = 0.6 }
}

# Walking devices with no hopping.
sweep "policies" {
  scenario {
    load              = 4
    antennas          = 2
    time_correlation  = local.motion[1]
    rate              = local.rate
    target_bler       = 1e-6
    placement         = "disc"
    min_distance      = 5
    max_distance      = 67
    pathloss_1m_db    = local.pathloss_1m_db
    pathloss_exponent = 2.19
    shadowing_db      = 4
    layout            = var.layout
    noise_dbm         = local.noise_dbm
    max_power_dbm     = 23
  }
  grid { policy = ["paper", "escalate", "track"] }
  compare { against = { policy = "paper" } }
  precision {
    power_mw    = 0.05
    packet_loss = { relative = 0.3, or_below = 1e-6 }
  }
}

# The mean hides the user in the far corner. With devices of 0 dBm its loss depends on the layout.
sweep "layouts" {
  scenario {
    load              = 4
    rate              = local.rate
    target_bler       = 1e-6
    placement         = "disc"
    min_distance      = 5
    max_distance      = 67
    pathloss_1m_db    = local.pathloss_1m_db
    pathloss_exponent = 2.19
    shadowing_db      = 4
    noise_dbm         = local.noise_dbm
    max_power_dbm     = 0
    policy            = "ladder"
  }
  grid { layout = steps(1, 20) }
  precision { worst_user_loss = 0.5 }
  plot "worst" {
    kind = "distribution"
    x    = "worst_user_loss"
  }
}
