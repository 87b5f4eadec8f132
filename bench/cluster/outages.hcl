# A few rare outages: little work, and most of it in steps that wait for each other.
variable "precision" { default = 0.25 }

sweep "outages" {
  scenario {
    access = "pc_noma"
    rate   = 1.5
  }
  grid {
    harq = ["cc", "finite_ir"]
    load = [15, 16, 17]
  }
  precision { availability_outage = var.precision }
}
