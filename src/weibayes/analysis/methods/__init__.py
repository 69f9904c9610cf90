"""One module for each method. `analysis.run.METHODS` lists them."""
