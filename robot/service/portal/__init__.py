"""What the web pages stand on: who may come in, the mail that they cause, and the work done behind them."""
