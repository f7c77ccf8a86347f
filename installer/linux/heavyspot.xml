<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-heavyspot-job">
    <comment>heavyspot balancing job</comment>
    <sub-class-of type="application/zip"/>
    <icon name="heavyspot"/>
    <glob pattern="*.heavyspot"/>
  </mime-type>
</mime-info>
