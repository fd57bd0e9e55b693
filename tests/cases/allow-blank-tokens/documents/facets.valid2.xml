<r><code> a  b </code><word>ab</word><name>a</name></r>
