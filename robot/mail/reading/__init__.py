"""The steps from bytes to a Message: headers, parts, encodings, text and bounces. `robot.mail.parsing` runs them."""
