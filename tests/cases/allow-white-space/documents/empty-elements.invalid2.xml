<p><br/><img src=""><br/></img></p>
