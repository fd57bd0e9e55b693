<r><head><z/><z/></head></r>
