<r><utc>09:59:59Z</utc></r>
