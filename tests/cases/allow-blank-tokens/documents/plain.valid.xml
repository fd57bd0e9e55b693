<r><name> </name><label id="a">
</label></r>
