<job><every>P1D</every><name/><at>10:00:00</at></job>
