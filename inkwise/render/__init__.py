"""Plans, as text and as pixels. A released plan must give the same pixels for ever, so only add here."""
