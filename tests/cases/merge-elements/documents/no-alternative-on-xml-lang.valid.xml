<r><d xml:lang="en"/><d>1</d></r>
