<r><late>09:00:00Z</late></r>
