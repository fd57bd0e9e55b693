<r><code> </code><word>
</word><name>a</name></r>
