seed = 2021

variable "rate" { default = 1 }

sweep "schemes" {
  scenario { rate = var.rate }
  zip {
    harq   = ["cc", "ir", "finite_ir"]
    access = ["rc_noma", "pc_noma", "oma"]
  }
  budget { phases = 1000 }
}

sweep "splitting" {
  estimator = "splitting"
  budget { phases = 1000 }
}

sweep "search" {
  scenario { retransmissions = 0 }
  require { availability_outage = 0.06 }
  find {
    smallest = "blocks"
    between  = [11, 13]
  }
}
