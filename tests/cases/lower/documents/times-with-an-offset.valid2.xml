<r><late>13:00:00Z</late><late>22:00:00-05:00</late><utc>10:00:00Z</utc></r>
