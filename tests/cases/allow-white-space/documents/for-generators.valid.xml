<r><a value=""> </a><no-content>
</no-content></r>
