<p><br> </br><img src="">
	</img><br/></p>
