# When scheduling beats simply sending, at 1e-5 and with 1 to 8 antennas (some minutes).
#
# The deadline is four phases. A scheduled packet spends the first on its request
# and grant, so it has three attempts, and a grant-free one has four.

seed = 2021

# Every copy aims at the same SNR, so that neither side wins by its power.
policy "level" {
  priority  = round
  power_dbm = noise_dbm + pathloss_db + 22
}

sweep "capacity" {
  scenario {
    users           = 200
    placement       = "even"
    rate            = 2
    sic_residual    = 0.05
    policy          = "level"
    retransmissions = access == "grant_free" ? 3 : 2
  }
  grid {
    access   = ["grant_free", "oma"]
    antennas = [1, 2, 4, 8]
  }
  require { packet_loss = 1e-5 }
  find {
    largest   = "load"
    between   = [0.5, 16]
    tolerance = 1
  }
  budget { phases = 4e6 }
}
