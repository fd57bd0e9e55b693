<job><name/></job>
