<?xml version="1.0" encoding="UTF-8"?>
<mets:mets xmlns:mets="http://www.loc.gov/METS/" xmlns:mods="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/METS/ http://www.loc.gov/standards/mets/mets.xsd">
 <mets:metsHdr>
  <mets:agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
   <mets:name>Inkwise 1.0.0</mets:name>
  </mets:agent>
 </mets:metsHdr>
 <mets:dmdSec ID="DMDLOG_0001">
  <mets:mdWrap MDTYPE="MODS">
   <mets:xmlData>
    <mods:mods>
     <mods:titleInfo>
      <mods:title>Minutes</mods:title>
     </mods:titleInfo>
     <mods:identifier type="urn">urn:uuid:5a9a3714-d566-54fb-9afa-ffb0e654587f</mods:identifier>
    </mods:mods>
   </mets:xmlData>
  </mets:mdWrap>
 </mets:dmdSec>
 <mets:amdSec ID="AMD">
  <mets:digiprovMD ID="PLAN_0001">
   <mets:mdWrap MDTYPE="OTHER" OTHERMDTYPE="INKWISE">
    <mets:xmlData>
     <page xmlns="urn:inkwise:provenance:1" name="1-a">
      <master page="1" sha256="1562bc4e9033cdaa898278897d6c80eda9743fcfdc5fb6da38a3e44dad31a1fb">../in/1.png</master>
      <plan chosenBy="software">grey=luma|crop=0,0,562,0,562,243,0,243:562x243|scale=1|otsu</plan>
     </page>
    </mets:xmlData>
   </mets:mdWrap>
  </mets:digiprovMD>
  <mets:digiprovMD ID="PLAN_0002">
   <mets:mdWrap MDTYPE="OTHER" OTHERMDTYPE="INKWISE">
    <mets:xmlData>
     <page xmlns="urn:inkwise:provenance:1" name="1-b">
      <master page="1" sha256="1562bc4e9033cdaa898278897d6c80eda9743fcfdc5fb6da38a3e44dad31a1fb">../in/1.png</master>
      <plan chosenBy="operator">grey=luma|crop=562,0,1124,0,1124,243,562,243:562x243|scale=1|otsu|weight=4</plan>
      <score>0.975</score>
     </page>
    </mets:xmlData>
   </mets:mdWrap>
  </mets:digiprovMD>
  <mets:digiprovMD ID="PLAN_0003">
   <mets:mdWrap MDTYPE="OTHER" OTHERMDTYPE="INKWISE">
    <mets:xmlData>
     <page xmlns="urn:inkwise:provenance:1" name="2-a">
      <master page="1" sha256="e850f1790a67578f2d8ce954a93f06fc1d3fbba576edffc0b367aa156fbf1919">../in/2.png</master>
      <plan chosenBy="software">grey=luma|crop=0,0,200,0,200,260,0,260:200x260|scale=1|otsu</plan>
      <flag>blank</flag>
      <dropped>blank</dropped>
     </page>
    </mets:xmlData>
   </mets:mdWrap>
  </mets:digiprovMD>
  <mets:digiprovMD ID="PLAN_0004">
   <mets:mdWrap MDTYPE="OTHER" OTHERMDTYPE="INKWISE">
    <mets:xmlData>
     <page xmlns="urn:inkwise:provenance:1" name="2-b">
      <master page="1" sha256="e850f1790a67578f2d8ce954a93f06fc1d3fbba576edffc0b367aa156fbf1919">../in/2.png</master>
      <plan chosenBy="software">grey=luma|crop=200,0,400,0,400,260,200,260:200x260|scale=1|otsu</plan>
      <flag>blank</flag>
      <dropped>blank</dropped>
     </page>
    </mets:xmlData>
   </mets:mdWrap>
  </mets:digiprovMD>
 </mets:amdSec>
 <mets:fileSec>
  <mets:fileGrp USE="OCR-D-IMG">
   <mets:file ID="OCR-D-IMG_0001" MIMETYPE="image/png" CHECKSUM="1562bc4e9033cdaa898278897d6c80eda9743fcfdc5fb6da38a3e44dad31a1fb" CHECKSUMTYPE="SHA-256">
    <mets:FLocat LOCTYPE="OTHER" OTHERLOCTYPE="FILE" xlink:href="../in/1.png" />
   </mets:file>
  </mets:fileGrp>
  <mets:fileGrp USE="OCR-D-IMG-BIN">
   <mets:file ID="OCR-D-IMG-BIN_0001" MIMETYPE="image/tiff" CHECKSUM="a486657192b7c086fff3456ecb3fd4bd" CHECKSUMTYPE="MD5">
    <mets:FLocat LOCTYPE="OTHER" OTHERLOCTYPE="FILE" xlink:href="1-a.tif" />
   </mets:file>
   <mets:file ID="OCR-D-IMG-BIN_0002" MIMETYPE="image/tiff" CHECKSUM="14e98e72c72318a2be5e340b75642d6e" CHECKSUMTYPE="MD5">
    <mets:FLocat LOCTYPE="OTHER" OTHERLOCTYPE="FILE" xlink:href="1-b.tif" />
   </mets:file>
  </mets:fileGrp>
  <mets:fileGrp USE="DOWNLOAD">
   <mets:file ID="DOWNLOAD_0001" CHECKSUM="52603760a11f41bc23b377c8d142eee7" CHECKSUMTYPE="MD5">
    <mets:FLocat LOCTYPE="OTHER" OTHERLOCTYPE="FILE" xlink:href="in.tif" />
   </mets:file>
  </mets:fileGrp>
 </mets:fileSec>
 <mets:structMap TYPE="LOGICAL">
  <mets:div ID="LOG_0000" TYPE="document" LABEL="Minutes" DMDID="DMDLOG_0001">
   <mets:fptr FILEID="DOWNLOAD_0001" />
  </mets:div>
 </mets:structMap>
 <mets:structMap TYPE="PHYSICAL">
  <mets:div ID="PHYS_0000" TYPE="physSequence">
   <mets:div ID="PHYS_0001" TYPE="page" ORDER="1" LABEL="1-a" ADMID="PLAN_0001">
    <mets:fptr FILEID="OCR-D-IMG_0001" />
    <mets:fptr FILEID="OCR-D-IMG-BIN_0001" />
   </mets:div>
   <mets:div ID="PHYS_0002" TYPE="page" ORDER="2" LABEL="1-b" ADMID="PLAN_0002">
    <mets:fptr FILEID="OCR-D-IMG_0001" />
    <mets:fptr FILEID="OCR-D-IMG-BIN_0002" />
   </mets:div>
  </mets:div>
 </mets:structMap>
 <mets:structLink>
  <mets:smLink xlink:from="LOG_0000" xlink:to="PHYS_0000" />
 </mets:structLink>
</mets:mets>
