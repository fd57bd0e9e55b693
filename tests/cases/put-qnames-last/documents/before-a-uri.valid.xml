<r>urn:x</r>
