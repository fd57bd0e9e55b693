<r flag=" " on=""><size>
</size><unit> </unit></r>
