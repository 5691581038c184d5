"""What people write: whose it is, whether it says anything, what the robot can do itself, and how judges get it."""
