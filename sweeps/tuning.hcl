# The best settings of a policy that watches the queue, found from wide ranges (some minutes).
#
# Its defaults are those of "smooth" in policies.hcl. Each limit lies just under
# the loss that those give, so a winner is no less reliable.

seed = 2021

policy "smooth" {
  settings {
    slope = 4.2
    slack = 2
    start = 0.25
  }
  target = (rounds_left == 0 ? paper.target :
    min(paper.target, max(0.003, start * exp(-slope * max(queued + slack - capacity, 0) / capacity)) * distance / 80))
}

locals {
  ranges = { slope = [0, 12], slack = [-4, 10], start = [0.05, 1] }
}

sweep "oma" {
  scenario {
    policy      = "smooth"
    load        = 8
    target_bler = 9e-6
  }
  require { packet_loss = 1.14e-5 }
  optimize {
    minimize = "power_dbm"
    over     = local.ranges
  }
}

sweep "noma" {
  scenario {
    policy      = "smooth"
    access      = "pc_noma"
    load        = 18
    target_bler = 8e-6
  }
  require { packet_loss = 9.7e-6 }
  precision { power_dbm = { db = 0.15 } }
  optimize {
    minimize = "power_dbm"
    over     = local.ranges
    points   = 100
  }
}
