# How much video can share a cell with a control loop at 1e-7 (some minutes).

seed = 2021

# The paper's powers, but a control packet goes before any video.
policy "control_first" {
  priority = class == "control" ? 10 + round : round
}

sweep "video" {
  scenario { placement = "even" }
  grid { policy = ["paper", "control_first"] }

  class "control" {
    users           = 12
    load            = 3
    traffic         = "periodic"
    retransmissions = 1
    target_bler     = 2e-8
    require { packet_loss = 1e-7 }
  }
  # It takes its load from the point, which is what find varies.
  class "video" {
    users       = 20
    rate        = 2
    target_bler = 1e-4
    require { packet_loss = 1e-3 }
  }

  find {
    largest   = "load"
    between   = [1, 8]
    tolerance = 0.5
  }
}
