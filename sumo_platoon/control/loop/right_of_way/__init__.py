"""The right-of-way stage: who is booked, who waits for whom, and what ends a lock."""
