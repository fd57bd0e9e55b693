<section><title/><chapter/><appendix/><para/></section>
