<r>a b:c</r>
