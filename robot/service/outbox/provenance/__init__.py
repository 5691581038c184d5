"""What each link and Message-ID carries under a seal, since a restore forgets the mail that the robot has sent."""
