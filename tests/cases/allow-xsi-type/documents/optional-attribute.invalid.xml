<e>x</e>
