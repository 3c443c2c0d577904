<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-kktlab">
    <comment>Optimization problem</comment>
    <sub-class-of type="text/plain"/>
    <icon name="kktlab"/>
    <glob pattern="*.kkt"/>
  </mime-type>
</mime-info>
