<r>1  cm
  2	in</r>
