<r><name/><state>x</state><tags/></r>
