<r>cm 1</r>
