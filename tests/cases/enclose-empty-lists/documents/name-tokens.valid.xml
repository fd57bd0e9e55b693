<r class=""><all/></r>
