"""How good an estimate is: against the truth, or by its fit alone."""
