<r><early>09:00:00-08:00</early><early>00:00:00</early><early>23:30:00Z</early></r>
