"""The method of Abrahamsen and Rigollet, as published: SCIP, then deflation."""
