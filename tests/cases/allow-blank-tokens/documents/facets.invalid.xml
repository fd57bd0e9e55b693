<r><code>abcd</code><word/><name>a</name></r>
