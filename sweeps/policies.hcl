# The paper's policy beside four others, under OMA and NOMA (about a minute).
#
# Each policy is a few formulas, worked out for every waiting packet in every
# phase. What it leaves out is as in the paper's. Add your own to the grid.

seed = 2021

# Fractional power control with no feedback on the channel.
policy "open_loop" {
  settings {
    p0_dbm   = -105
    fraction = 0.8
    boost_db = 3
  }
  priority  = round
  power_dbm = p0_dbm + fraction * pathloss_db + boost_db * attempts
}

# Earliest deadline first, at the paper's powers.
policy "edf" {
  priority = round
}

# The paper's, but first attempts are made safer when the queue is long.
policy "busy" {
  target = round > 0 || queued < capacity ? paper.target : queued > capacity + 3 ? 0.01 : 0.05
}

# Every attempt but the last is made safer as the queue grows. Near users do most
# of that, since safety costs them least.
policy "smooth" {
  settings {
    slope = 4.2
    slack = 2
  }
  target = (rounds_left == 0 ? paper.target :
    min(paper.target, max(0.003, 0.25 * exp(-slope * max(queued + slack - capacity, 0) / capacity)) * distance / 80))
}

sweep "policies" {
  zip {
    access = ["oma", "pc_noma"]
    load   = [8, 18]
  }
  grid { policy = ["paper", "open_loop", "edf", "busy", "smooth"] }

  compare {
    against   = { policy = "paper" }
    precision = { power_dbm = { db = 0.4 } }
  }
  precision {
    drop_rate   = { relative = 0.3, or_below = 1e-9 }
    packet_loss = 0.2
  }

  plot "power" {
    x     = "policy"
    y     = "power_dbm"
    ratio = true
  }
  plot "loss" {
    x = "policy"
    y = "packet_loss"
  }
}
