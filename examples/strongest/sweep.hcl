# The policy of main.go beside the paper's.
sweep "strongest" {
  scenario {
    access = "pc_noma"
    load   = 10
    layout = 1 # a policy in Go might do anything in a layout that a run has not met
  }
  grid {
    policy = ["paper", "strongest"]
    gap_db = [3, 6, 9]
  }
  precision { power_mw = 0.05 }
  require { packet_loss = 5e-4 }
}
