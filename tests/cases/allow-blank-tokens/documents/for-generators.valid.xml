<r><name> </name><state> </state><tags> </tags></r>
