<r><head><z/></head><other/></r>
