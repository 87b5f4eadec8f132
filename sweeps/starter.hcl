# A small sweep to edit: power against load for OMA and NOMA (a few seconds).
#
#   fivenines plan    checks this file and estimates the time
#   fivenines run     simulates it; after an edit, only what is new
#
# Comments start with #. Text goes in "double quotes" and lists in [1, 2, 3].
# Write each setting on its own line.
#
# Time passes in phases: in each, a packet can be sent once. A point is one
# scenario, and its simulation is cut into shards, which are stored as they end.
# The reference is at
# https://github.com/fivenines/fivenines/blob/main/docs/sweeps.md

seed = 1 # the same seed gives the same results on any machine

# A variable can be changed without an edit: fivenines run --var rate=2
variable "rate" { default = 1 }

sweep "power_vs_load" {
  # Parameters that are the same at every point. Those left out or commented
  # out have the default shown, which is the cell of the paper.
  scenario {
    harq = "cc"     # "cc", "ir" or "finite_ir"
    rate = var.rate # R, bits a symbol

    # users             = 40       # N
    # blocks            = 10       # W, time-frequency blocks a phase
    # retransmissions   = 2        # L
    # target_bler       = 1e-5
    # min_distance      = 20       # metres
    # max_distance      = 120
    # placement         = "random" # or "even"
    # pathloss_exponent = 2
    # noise_dbm         = -129.1
  }

  # Parameters that vary. Every combination is one point: 2 x 3 here.
  # Any parameter can move between scenario and grid.
  grid {
    access = ["oma", "rc_noma"] # or "pc_noma"
    load   = steps(1, 5, 2)     # bN, new packets a phase: from 1 to 5 in steps of 2
  }

  # To leave points out:
  # exclude = access == "oma" && load > blocks

  # Each point runs until its 95% intervals are this narrow.
  precision {
    power_mw    = 0.02 # +-2%
    decode_loss = 0.1  # +-10%
  }

  # To get a verdict, pass or fail, for each point:
  # require { availability_outage = 1e-5 }

  # A point stops after this many phases, even if it has not reached its precision.
  budget { phases = 1e7 }

  plot "power" {
    x = "load"
    y = "power_dbm" # one curve for each access
  }
}
