<r><a value=""><no-content-2/></a><no-content/></r>
