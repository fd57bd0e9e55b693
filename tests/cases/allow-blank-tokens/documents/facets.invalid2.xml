<r><code/><word>x</word><name>a</name></r>
