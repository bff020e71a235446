"""How much objectives matter: proved bounds on regret, and fronts within a proved gap."""
