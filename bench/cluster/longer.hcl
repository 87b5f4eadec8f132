# The points of outages.hcl to a finer precision, beside which the start and the report are small.
sweep "outages" {
  scenario {
    access = "pc_noma"
    rate   = 1.5
  }
  grid {
    harq = ["cc", "finite_ir"]
    load = [15, 16, 17]
  }
  precision { availability_outage = 0.07 }
}
