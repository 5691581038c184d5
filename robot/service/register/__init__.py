"""What has been entered and decided, and so which of a station's logs stands."""
