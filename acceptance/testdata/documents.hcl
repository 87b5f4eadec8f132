# Every table, and names, sizes and titles that a document could stumble on.
policy "ladder" {
  settings { early = 0.1 }
  target = rounds_left == 0 ? error_budget : early
}
sweep "ε ≤ 10⁻⁵ für Łódź & 日本 #1_a_name_that_goes_on_and_on_and_on_without_any_space_to_break_at" {
  grid {
    harq        = ["cc", "ir", "finite_ir"]
    access      = ["oma", "pc_noma", "rc_noma"]
    target_bler = [1e-3, 1e-5]
    load        = [1, 2, 3]
  }
  budget { phases = 2e3 }
  plot "column" {
    x      = "load"
    y      = "power_dbm"
    title  = "$\\epsilon_{tar} \\leq 10^{-5}$, or 10⁻⁵"
    width  = 3.5
    height = 3
  }
}
sweep "wide" {
  scenario {
    layout = 1
    users  = 6
  }
  zip {
    label             = ["A label that is far too long for a column of any table on a page of usual width", "µ"]
    policy            = ["paper", "ladder"]
    pathloss_exponent = [2, 3]
    pathloss_1m_db    = [0, 30]
    min_distance      = [10, 20]
    max_distance      = [100, 120]
    load              = [1, 2]
  }
  compare { against = { label = "µ" } }
  measure = ["per_user", "delay_tail", "power_tail", "packet_loss_far"]
  budget { phases = 1e4 }
}
sweep "search" {
  scenario { retransmissions = 0 }
  require { availability_outage = 0.01 }
  find {
    smallest = "blocks"
    between  = [8, 20]
  }
}
