"""Looking ahead in scarcity: what it costs at the present output, and what a trip or a trade would change."""
