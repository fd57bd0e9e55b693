<r class="a,b"><all/></r>
