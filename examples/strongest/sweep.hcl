# The policy of main.go beside the paper's.
sweep "strongest" {
  scenario {
    access = "pc_noma"
    load   = 10
  }
  grid {
    policy = ["paper", "strongest"]
    gap_db = [3, 6, 9]
  }
  precision {
    power_mw    = 0.05
    packet_loss = 0.2
  }
}
