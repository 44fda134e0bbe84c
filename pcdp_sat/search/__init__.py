"""The engines that look for designs and refutations, and the portfolio that runs them."""
