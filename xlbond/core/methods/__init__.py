"""The kinds of yield. Each is one `Method`, which a row of `markets.MARKETS` names."""
