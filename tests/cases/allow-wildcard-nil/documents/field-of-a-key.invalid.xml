<r><title/><title/></r>
