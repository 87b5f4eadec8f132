# The largest load at an outage of 1e-5, for all nine schemes (about a minute).
#
# The paper claims that NOMA carries more than twice the load of OMA.

seed = 2021

variable "outage" {
  description = "The availability outage to stay under"
  default     = 1e-5
}

variable "rate" {
  description = "Bits a symbol"
  default     = 1
}

variable "between" {
  description = "The loads to search; a saturated cell is the slowest to simulate"
  default     = [6, 19]
}

variable "tolerance" {
  description = "The width of the final bracket, in packets a phase"
  default     = 0.25
}

variable "phases" {
  description = "The budget of one probe; raise it with a finer tolerance"
  default     = 3e6
}

sweep "capacity" {
  scenario { rate = var.rate }

  grid {
    harq   = ["cc", "ir", "finite_ir"]
    access = ["oma", "pc_noma", "rc_noma"]
  }

  require { availability_outage = var.outage }

  find {
    largest   = "load"
    between   = var.between
    tolerance = var.tolerance
  }

  budget { phases = var.phases }
}
