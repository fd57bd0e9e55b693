<r>x:y</r>
